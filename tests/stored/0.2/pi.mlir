// {"input": "1101101101", "outcomes": {"1101101111": 1.0}}
builtin.module {
  pi.func private @around.1 : bit * (bit * bit) * bit * (bit * bit * bit) * bit * bit * bit <-> (bit * bit) * bit * bit * (bit * bit * bit) * bit * bit * bit attributes {qopt.origin = "around"} {
    pi.iso "assocl*"
    pi.product {
      pi.iso "swap*"
    } {
    }
    pi.iso "assocr*"
  }
  pi.func private @exchange : bit * (bit * bit) * bit * (bit * bit * bit) * bit * bit * bit <-> (bit * bit) * bit * bit * (bit * bit * bit) * bit * bit * bit attributes {qopt.origin = "exchange"} {
    pi.call @around.1
  }
  pi.func private @around.4 : (bit * bit) * bit * bit * bit <-> bit * (bit * bit) * bit * bit attributes {qopt.origin = "around"} {
    pi.iso "assocl*"
    pi.product {
      pi.iso "swap*"
    } {
    }
    pi.iso "assocr*"
  }
  pi.func private @exchange.1 : (bit * bit) * bit * bit * bit <-> bit * (bit * bit) * bit * bit attributes {qopt.origin = "exchange"} {
    pi.call @around.4
  }
  pi.func private @around.3 : (bit * bit * bit) * bit * bit * bit <-> (bit * bit) * (bit * bit) * bit * bit attributes {qopt.origin = "around"} {
    pi.iso "assocr*"
    pi.product {
    } {
      pi.call @exchange.1
    }
    pi.iso "assocl*"
  }
  pi.func private @transpose : (bit * bit * bit) * bit * bit * bit <-> (bit * bit) * (bit * bit) * bit * bit attributes {qopt.origin = "transpose"} {
    pi.call @around.3
  }
  pi.func private @around.5 : bit * bit * bit <-> bit * bit * bit attributes {qopt.origin = "around"} {
    pi.iso "assocl*"
    pi.product {
      pi.iso "swap*"
    } {
    }
    pi.iso "assocr*"
  }
  pi.func private @exchange.2 : bit * bit * bit <-> bit * bit * bit attributes {qopt.origin = "exchange"} {
    pi.call @around.5
  }
  pi.func private @ctrl.1 : bit * bit * bit <-> bit * bit * bit {
    pi.iso "dist"
    pi.sum {
    } {
      pi.product {
      } {
        pi.product {
          pi.iso "swap+"
        } {
          pi.iso "swap+"
        }
      }
    }
    pi.iso "factor"
  }
  pi.func private @spread : bit * (bit * bit * bit) * bit * bit * bit <-> (bit * bit * bit) * (bit * bit) * bit * bit attributes {qopt.origin = "spread"} {
    pi.product {
    } {
      pi.call @transpose
    }
    pi.iso "assocl*"
    pi.product {
      pi.call @exchange.2
      pi.call @ctrl.1
    } {
    }
  }
  pi.func private @ccx : bit * bit * bit <-> bit * bit * bit {
    pi.iso "dist"
    pi.sum {
    } {
      pi.product {
      } {
        pi.iso "dist"
        pi.sum {
        } {
          pi.product {
          } {
            pi.iso "swap+"
          }
        }
        pi.iso "factor"
      }
    }
    pi.iso "factor"
  }
  pi.func private @around.7 : bit * bit * bit <-> bit * bit * bit attributes {qopt.origin = "around"} {
    pi.iso "swap*"
    pi.iso "assocr*"
    pi.call @ccx
    pi.iso "assocl*"
    pi.iso "swap*"
  }
  pi.func private @carry : (bit * bit * bit) * (bit * bit) * bit * bit <-> (bit * bit) * bit * (bit * bit) * bit * bit attributes {qopt.origin = "carry"} {
    pi.product {
      pi.call @around.7
      pi.iso "swap*"
    } {
    }
    pi.iso "assocr*"
  }
  pi.func private @around.9 : (bit * bit) * bit * bit <-> (bit * bit) * bit * bit attributes {qopt.origin = "around"} {
    pi.iso "assocr*"
    pi.product {
    } {
      pi.call @exchange.2
    }
    pi.iso "assocl*"
  }
  pi.func private @transpose.1 : (bit * bit) * bit * bit <-> (bit * bit) * bit * bit attributes {qopt.origin = "transpose"} {
    pi.call @around.9
  }
  pi.func private @spread.1 : bit * (bit * bit) * bit * bit <-> (bit * bit * bit) * bit * bit attributes {qopt.origin = "spread"} {
    pi.product {
    } {
      pi.call @transpose.1
    }
    pi.iso "assocl*"
    pi.product {
      pi.call @exchange.2
      pi.call @ctrl.1
    } {
    }
  }
  pi.func private @carry.1 : (bit * bit * bit) * bit * bit <-> (bit * bit) * bit * bit * bit attributes {qopt.origin = "carry"} {
    pi.product {
      pi.call @around.7
      pi.iso "swap*"
    } {
    }
    pi.iso "assocr*"
  }
  pi.func private @around.11 : bit * bit * bit <-> bit * bit * bit attributes {qopt.origin = "around"} {
    pi.call @exchange.2
    pi.product {
    } {
      pi.iso "dist"
      pi.sum {
      } {
        pi.product {
        } {
          pi.iso "swap+"
        }
      }
      pi.iso "factor"
    }
    pi.call inv @exchange.2
  }
  pi.func private @add.2 : bit * bit * bit <-> bit * bit * bit attributes {qopt.origin = "add"} {
    pi.call @around.11
    pi.product {
    } {
      pi.iso "dist"
      pi.sum {
      } {
        pi.product {
        } {
          pi.iso "swap+"
        }
      }
      pi.iso "factor"
    }
  }
  pi.func private @around.10 : (bit * bit * bit) * bit * bit <-> (bit * bit * bit) * bit * bit attributes {qopt.origin = "around"} {
    pi.call @carry.1
    pi.product {
    } {
      pi.call @add.2
    }
    pi.call inv @carry.1
  }
  pi.func private @around.8 : bit * (bit * bit) * bit * bit <-> bit * (bit * bit) * bit * bit attributes {qopt.origin = "around"} {
    pi.call @spread.1
    pi.call @around.10
    pi.product {
      pi.product {
      } {
        pi.iso "dist"
        pi.sum {
        } {
          pi.product {
          } {
            pi.iso "swap+"
          }
        }
        pi.iso "factor"
      }
    } {
    }
    pi.call inv @spread.1
  }
  pi.func private @add.1 : bit * (bit * bit) * bit * bit <-> bit * (bit * bit) * bit * bit attributes {qopt.origin = "add"} {
    pi.call @around.8
  }
  pi.func private @around.6 : (bit * bit * bit) * (bit * bit) * bit * bit <-> (bit * bit * bit) * (bit * bit) * bit * bit attributes {qopt.origin = "around"} {
    pi.call @carry
    pi.product {
    } {
      pi.call @add.1
    }
    pi.call inv @carry
  }
  pi.func private @around.2 : bit * (bit * bit * bit) * bit * bit * bit <-> bit * (bit * bit * bit) * bit * bit * bit attributes {qopt.origin = "around"} {
    pi.call @spread
    pi.call @around.6
    pi.product {
      pi.product {
      } {
        pi.iso "dist"
        pi.sum {
        } {
          pi.product {
          } {
            pi.iso "swap+"
          }
        }
        pi.iso "factor"
      }
    } {
    }
    pi.call inv @spread
  }
  pi.func private @add : bit * (bit * bit * bit) * bit * bit * bit <-> bit * (bit * bit * bit) * bit * bit * bit attributes {qopt.origin = "add"} {
    pi.call @around.2
  }
  pi.func private @ctrl : bit * bit * (bit * bit * bit) * bit * bit * bit <-> bit * bit * (bit * bit * bit) * bit * bit * bit {
    pi.iso "dist"
    pi.sum {
    } {
      pi.product {
      } {
        pi.call @add
      }
    }
    pi.iso "factor"
  }
  pi.func private @around : (bit * bit * bit) * bit * (bit * bit * bit) * bit * bit * bit <-> (bit * bit * bit) * bit * (bit * bit * bit) * bit * bit * bit attributes {qopt.origin = "around"} {
    pi.iso "assocr*"
    pi.call @exchange
    pi.product {
    } {
      pi.call @ctrl
    }
    pi.call inv @exchange
    pi.iso "assocl*"
  }
  pi.func private @top.1 : bit * bit <-> bit * bit attributes {qopt.origin = "top"} {
    pi.iso "swap*"
  }
  pi.func private @top : bit * bit * bit <-> bit * bit * bit attributes {qopt.origin = "top"} {
    pi.product {
    } {
      pi.call @top.1
    }
    pi.call @exchange.2
  }
  pi.func private @around.13 : bit * (bit * bit) * (bit * bit) * bit * bit <-> (bit * bit) * bit * (bit * bit) * bit * bit attributes {qopt.origin = "around"} {
    pi.iso "assocl*"
    pi.product {
      pi.iso "swap*"
    } {
    }
    pi.iso "assocr*"
  }
  pi.func private @exchange.3 : bit * (bit * bit) * (bit * bit) * bit * bit <-> (bit * bit) * bit * (bit * bit) * bit * bit attributes {qopt.origin = "exchange"} {
    pi.call @around.13
  }
  pi.func private @around.14 : (bit * bit) * (bit * bit) * bit * (bit * bit) * bit * bit <-> (bit * bit) * (bit * bit) * bit * (bit * bit) * bit * bit attributes {qopt.origin = "around"} {
    pi.iso "assocl*"
    pi.product {
      pi.iso "swap*"
    } {
    }
    pi.iso "assocr*"
  }
  pi.func private @exchange.4 : (bit * bit) * (bit * bit) * bit * (bit * bit) * bit * bit <-> (bit * bit) * (bit * bit) * bit * (bit * bit) * bit * bit attributes {qopt.origin = "exchange"} {
    pi.call @around.14
  }
  pi.func private @shift : (bit * bit * bit) * bit * (bit * bit * bit) * bit * bit * bit <-> bit * (bit * bit) * (bit * bit) * bit * (bit * bit) * bit * bit attributes {qopt.origin = "shift"} {
    pi.iso "assocr*"
    pi.product {
    } {
      pi.product {
      } {
        pi.product {
        } {
          pi.product {
            pi.call @top
          } {
          }
          pi.call @transpose
        }
        pi.call @exchange.3
      }
    }
    pi.product {
    } {
      pi.call @exchange.4
    }
  }
  pi.func private @around.16 : bit * bit * bit * (bit * bit) * bit * bit <-> bit * bit * bit * (bit * bit) * bit * bit attributes {qopt.origin = "around"} {
    pi.iso "assocl*"
    pi.product {
      pi.iso "swap*"
    } {
    }
    pi.iso "assocr*"
  }
  pi.func private @exchange.5 : bit * bit * bit * (bit * bit) * bit * bit <-> bit * bit * bit * (bit * bit) * bit * bit attributes {qopt.origin = "exchange"} {
    pi.call @around.16
  }
  pi.func private @ctrl.2 : bit * bit * (bit * bit) * bit * bit <-> bit * bit * (bit * bit) * bit * bit {
    pi.iso "dist"
    pi.sum {
    } {
      pi.product {
      } {
        pi.call @add.1
      }
    }
    pi.iso "factor"
  }
  pi.func private @around.15 : (bit * bit) * bit * (bit * bit) * bit * bit <-> (bit * bit) * bit * (bit * bit) * bit * bit attributes {qopt.origin = "around"} {
    pi.iso "assocr*"
    pi.call @exchange.5
    pi.product {
    } {
      pi.call @ctrl.2
    }
    pi.call inv @exchange.5
    pi.iso "assocl*"
  }
  pi.func private @around.18 : bit * (bit * bit) * bit * bit <-> (bit * bit) * bit * bit * bit attributes {qopt.origin = "around"} {
    pi.iso "assocl*"
    pi.product {
      pi.iso "swap*"
    } {
    }
    pi.iso "assocr*"
  }
  pi.func private @exchange.6 : bit * (bit * bit) * bit * bit <-> (bit * bit) * bit * bit * bit attributes {qopt.origin = "exchange"} {
    pi.call @around.18
  }
  pi.func private @around.19 : bit * (bit * bit) * bit * bit * bit <-> (bit * bit) * bit * bit * bit * bit attributes {qopt.origin = "around"} {
    pi.iso "assocl*"
    pi.product {
      pi.iso "swap*"
    } {
    }
    pi.iso "assocr*"
  }
  pi.func private @exchange.7 : bit * (bit * bit) * bit * bit * bit <-> (bit * bit) * bit * bit * bit * bit attributes {qopt.origin = "exchange"} {
    pi.call @around.19
  }
  pi.func private @shift.1 : (bit * bit) * bit * (bit * bit) * bit * bit <-> bit * (bit * bit) * bit * bit * bit * bit attributes {qopt.origin = "shift"} {
    pi.iso "assocr*"
    pi.product {
    } {
      pi.product {
      } {
        pi.product {
        } {
          pi.product {
            pi.call @top.1
          } {
          }
          pi.call @transpose.1
        }
        pi.call @exchange.6
      }
    }
    pi.product {
    } {
      pi.call @exchange.7
    }
  }
  pi.func private @multiply.2 : bit * bit * bit * bit <-> bit * bit * bit * bit attributes {qopt.origin = "multiply"} {
    pi.iso "dist"
    pi.sum {
    } {
      pi.product {
      } {
        pi.call @add.2
      }
    }
    pi.iso "factor"
  }
  pi.func private @around.17 : (bit * bit) * bit * (bit * bit) * bit * bit <-> (bit * bit) * bit * (bit * bit) * bit * bit attributes {qopt.origin = "around"} {
    pi.call @shift.1
    pi.product {
    } {
      pi.product {
      } {
        pi.call @multiply.2
      }
    }
    pi.call inv @shift.1
  }
  pi.func private @multiply.1 : (bit * bit) * bit * (bit * bit) * bit * bit <-> (bit * bit) * bit * (bit * bit) * bit * bit attributes {qopt.origin = "multiply"} {
    pi.call @around.15
    pi.call @around.17
  }
  pi.func private @around.12 : (bit * bit * bit) * bit * (bit * bit * bit) * bit * bit * bit <-> (bit * bit * bit) * bit * (bit * bit * bit) * bit * bit * bit attributes {qopt.origin = "around"} {
    pi.call @shift
    pi.product {
    } {
      pi.product {
      } {
        pi.call @multiply.1
      }
    }
    pi.call inv @shift
  }
  pi.func private @multiply : (bit * bit * bit) * bit * (bit * bit * bit) * bit * bit * bit <-> (bit * bit * bit) * bit * (bit * bit * bit) * bit * bit * bit attributes {qopt.origin = "multiply"} {
    pi.call @around
    pi.call @around.12
  }
  pi.func @main : (bit * bit * bit) * bit * (bit * bit * bit) * bit * bit * bit <-> (bit * bit * bit) * bit * (bit * bit * bit) * bit * bit * bit attributes {qopt.origin = "main"} {
    pi.call @multiply
  }
}

