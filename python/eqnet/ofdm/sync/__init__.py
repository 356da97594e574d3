"""Finding a frame in a stream of samples."""
