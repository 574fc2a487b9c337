"""The rules that make a network of listed edges, the same for every file and for a networkx graph."""
