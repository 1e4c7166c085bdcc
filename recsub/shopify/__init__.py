"""Talks to one shop through Shopify's Admin API. It knows nothing of workspaces."""
