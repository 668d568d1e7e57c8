import pytest

from harness.solve.host import linux_processor_name

X86 = "processor\t: 0\ncpu family\t: {}\nmodel\t\t: {}\nmodel name\t: {}\n\nprocessor\t: 1\nmodel\t\t: 0\n"


@pytest.mark.parametrize(
    ("cpuinfo", "name"),
    [
        (X86.format(23, 1, "AMD EPYC"), "AMD EPYC (family 23, model 1)"),
        (
            X86.format(6, 85, "Intel(R) Xeon(R) CPU @ 2.00GHz"),
            "Intel(R) Xeon(R) CPU @ 2.00GHz (family 6, model 85)",
        ),
        (X86.format(25, 1, "AMD EPYC 7763 64-Core Processor"), "AMD EPYC 7763 64-Core Processor"),
        ("CPU implementer\t: 0x41\nCPU part\t: 0xd0c\n", "ARM implementer 0x41, part 0xd0c"),
        ("", ""),
    ],
)
def test_a_name_with_no_model_number_gets_one_so_that_unlike_machines_are_not_pooled(cpuinfo, name):
    assert linux_processor_name(cpuinfo) == name
