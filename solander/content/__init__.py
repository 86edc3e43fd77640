"""Every operation that changes content. Each takes the viewer, authorises, validates, commits."""
