"""Train an LLRnet for every SNR."""
