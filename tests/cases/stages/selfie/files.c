// `open`, `read` and `write`, and how each fails. 577 creates a file, and 420 is its mode.

int main() {
  uint64_t* buffer;
  buffer = malloc(16);
  show("written", write(open("notes", 577, 420), "0123456789", 10));
  read(open("notes", 0, 0), buffer, 16);
  show(buffer, 10);

  *buffer = -1;
  show("input", read(0, buffer, 8));
  show("word", *buffer);
  show("end", read(0, buffer, 8));

  show("open", open("absent", 0, 0));
  show("read", read(99, buffer, 1));
  show("write", write(99, buffer, 1));
}
