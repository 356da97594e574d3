"""EQ-Net: the autoencoder that quantizes soft bits, and the estimator that predicts its latent."""
