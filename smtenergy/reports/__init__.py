"""What a person reads: text, pictures and the HTML page."""
