"""What the REST interface and the pages both need from a request."""
