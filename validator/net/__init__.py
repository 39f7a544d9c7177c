"""Downloads of addresses that strangers wrote."""
