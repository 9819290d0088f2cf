"""The command line: `cli` parses it, and each command is a module with a `run(arguments)`."""
