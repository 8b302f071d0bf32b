"""qopt: six quantum languages, one compiler."""
