"""Mail: addresses, the outbox, its transport, and secret links."""
