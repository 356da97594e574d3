"""Training of MIMO-NOS codebooks, directly or as the paper does."""
