"""What every reader shares: decoding, raw records, and their conversion into a problem."""
