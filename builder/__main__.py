from builder.cli import feedstock

feedstock()
