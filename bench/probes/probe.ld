/* A probe has no start-up code. Its roots are the functions named probe_*, and the emulator loads
   its RAM. What they cannot reach is left out. */
nowhere = 0;
ENTRY(nowhere)

SECTIONS
{
  .text 0x1000 : { KEEP(*(.text.probe_*)) *(.text .text.*) *(.rodata .rodata.*) }
  .data 0x20000000 : { *(.data .data.*) *(.bss .bss.*) end_of_ram = .; }
  /DISCARD/ : { *(.ARM.exidx .ARM.exidx.*) }
}
