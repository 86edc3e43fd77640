"""The database, its migrations and stored files."""
