"""What the demo shows once it has its records. Each module here has a function `add`."""
