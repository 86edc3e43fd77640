"""What another repository answers over OAI-PMH."""
