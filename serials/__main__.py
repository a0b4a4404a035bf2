from serials.cli import main

main(prog_name="serials")
