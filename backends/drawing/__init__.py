"""Pictures of circuits: one layout, drawn as text or as SVG."""
