"""Offline training in torch. It is reached through `eqnet train`, and has no public names."""

__all__: list[str] = []
