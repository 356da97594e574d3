"""What UHD, SoapySDR, ZeroMQ and recordings each need."""
