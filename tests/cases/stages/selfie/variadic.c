// Arguments in registers and on the stack, and the function that starc takes for `printf`.

int printf(const char* format, ...);

uint64_t digits(uint64_t count, uint64_t* next) {
  uint64_t total;
  total = 0;
  while (count) {
    total = total * 10 + var_arg(next);
    count = count - 1;
  }
  return total;
}

uint64_t after_one(uint64_t count, ...) {
  uint64_t* next;
  uint64_t total;
  var_start(next);
  total = digits(count, next);
  var_end(next);
  return total;
}

uint64_t after_nine(int a, int b, int c, int d, int e, int f, int g, int h, int i, ...) {
  uint64_t* next;
  var_start(next);
  var_arg(next);
  var_start(next);
  return a + h * 10 + i * 100 + var_arg(next) * 1000 + var_arg(next) * 10000;
}

uint64_t non_0_boot_level_printf(char* format, ...) {
  uint64_t* next;
  var_start(next);
  put_text(__func__);
  show(format, var_arg(next));
  return 42;
}

int main() {
  show("none", after_one(0));
  show("twelve", after_one(12, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 1, 2));
  show("nested", after_one(2, after_one(1, 4), after_one(1, 5)));
  show("nine", after_nine(1, 0, 0, 0, 0, 0, 0, 2, 3, 4, 5));
  return printf(" %d", 6);
}
