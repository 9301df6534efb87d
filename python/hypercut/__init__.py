"""Sparsest cuts of directed hypergraphs, with proved lower bounds."""
