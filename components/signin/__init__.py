"""Ways of signing in. Each imports its library only when it is used."""
