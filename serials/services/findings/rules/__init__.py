"""The rules. Each takes the dossier of one serial, and yields what it observes."""
