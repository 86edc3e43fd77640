"""OAI-PMH 2.0 for harvesters. Its messages are for their programmers, and so are not translated."""
