"""What all blocks share: errors, lifetime, buffers and tags."""
