"""Drawing, reading and checking a deposit form."""
