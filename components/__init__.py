"""What draws itself. Importing a module registers what it holds."""
