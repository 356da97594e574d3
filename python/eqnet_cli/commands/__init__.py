"""A file for each subcommand, whose function `command` takes typer's arguments.

A file imports the heavy packages inside that function, so that `eqnet --help` stays quick.
"""
