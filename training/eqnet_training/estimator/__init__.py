"""The network of the list estimator, which all links share."""
