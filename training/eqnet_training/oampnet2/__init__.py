"""OAMP-Net2, the learned baseline."""
