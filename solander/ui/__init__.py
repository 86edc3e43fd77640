"""What pages are made of: components, labels, languages, templates."""
