"""The stages of language models: products of factors, contexts, made-up sentences and races."""
