// The prelude of the other programs in this folder.

void put(uint64_t code) {
  uint64_t* word;
  word = malloc(8);
  *word = code;
  write(1, word, 1);
}

void put_number(uint64_t n) {
  if (n >= 10)
    put_number(n / 10);
  put('0' + n % 10);
}

void put_text(uint64_t* text) {
  uint64_t word;
  uint64_t left;
  while (1) {
    word = *text;
    left = 8;
    while (left) {
      if (word % 256 == 0)
        return;
      put(word % 256);
      word = word / 256;
      left = left - 1;
    }
    text = text + 1;
  }
}

void show(char* what, uint64_t n) {
  put_text(what);
  put(' ');
  put_number(n);
  put(10);
}
