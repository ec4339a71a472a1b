"""What `depot serve` runs: the data folder, the embedded servers and their supervision."""
