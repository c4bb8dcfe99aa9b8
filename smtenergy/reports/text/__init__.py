"""Games, answers and plays in plain text."""
