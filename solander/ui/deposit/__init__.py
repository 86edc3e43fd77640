"""The deposit wizard and its forms."""
