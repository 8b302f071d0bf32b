from xdsl_qopt.support.angles import add_angles, format_radians


def test_rounding_errors_vanish_but_tiny_angles_stay():
    assert add_angles(0.1 + 0.2, -0.3) == 0
    assert add_angles(2.0**-80, 2.0**-80) == 2.0**-79


def test_angles_print_as_people_write_them():
    assert [format_radians(angle) for angle in (0.75, -1.0, 1 / 3)] == ["3*pi/4", "-pi", "pi/3"]
