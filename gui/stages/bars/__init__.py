"""The bar picture: bars that stand on an axis, or lie in rows."""
