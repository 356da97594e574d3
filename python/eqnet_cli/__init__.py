"""The `eqnet` command."""
