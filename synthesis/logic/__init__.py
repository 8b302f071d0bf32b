"""XOR-AND graphs, and rewrites that leave them with fewer ANDs."""
