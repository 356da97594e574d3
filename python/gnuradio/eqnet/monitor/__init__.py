"""What the Link Monitor keeps of its reports, and how it draws them."""
