"""Interface text as data: messages, their plural forms, and what makes a translation wrong."""
