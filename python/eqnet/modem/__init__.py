"""The two whole paths, from bytes to samples and back."""
