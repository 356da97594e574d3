"""A file for each kind of scenario. Its name is the kind, and it defines `Scenario`."""
