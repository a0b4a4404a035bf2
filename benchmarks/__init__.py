"""Measurements of accuracy and speed. `docs/figures.md` has the commands and the results.

Run each as `python -m benchmarks.NAME`, where `--help` says what it takes. Seconds depend on the
machine, so each timing is also given as a ratio to a baseline that is measured in the same run.

    accuracy, parse_speed, algebra         holdings statements; they need no database
    exchange, title_page                   they make their own temporary databases
    latency, throughput, checks, growth    they need databases that `generate` has filled
"""
