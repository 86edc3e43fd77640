"""What an item is to a bibliography or a search engine. All is written from `work.py`."""
