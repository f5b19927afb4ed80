"""Two checkers that read only a certificate's bytes. Each stands alone."""
