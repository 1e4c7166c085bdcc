"""What needs a person, and the channels that tell them."""
