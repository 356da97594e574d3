"""Trained models: the shipped folders, and the code that stores and runs them."""
