"""What an analyst asks of a database, for the command and for Python alike."""
