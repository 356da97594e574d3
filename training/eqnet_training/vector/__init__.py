"""The vector quantizer: codebooks of whole symbols' LLRs, at every size."""
