"""Priority: how likely it is that a journal entry is wrong, and how much that would matter."""
