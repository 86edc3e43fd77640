"""Groups, the directory of people, and the ways into an account."""
