"""What can be done with a page's document besides framing it. Each module is imported on demand."""
