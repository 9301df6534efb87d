"""What the formats share: decoding, lines, tokens, and checked JSON and XML."""
