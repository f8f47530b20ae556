"""What a lecture is made of: the facet gallery, generators and lessons."""
