"""The sections of the benchmark. Each is a function from a Setting to a Report."""
