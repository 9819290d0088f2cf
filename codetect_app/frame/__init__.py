"""What every page stands in: the server, the navigation, safe text and downloads."""
