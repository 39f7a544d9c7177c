from builder.cli.main import feedstock

feedstock()
