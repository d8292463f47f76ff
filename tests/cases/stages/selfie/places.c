// `__LINE__`, `__func__`, and the arguments of `main`.

char* a_name_of_several_words() { return __func__; }

int main(int argc, char** argv) {
  show(__func__, __LINE__);
  /* a comment
     of two lines */
  show(a_name_of_several_words(),
       __LINE__ * 100 +
       __LINE__);
  show("count", argc);
  show(*(argv + 1), 1);
  show(*(argv + 2), 2);
  return 256 + 7;
}
