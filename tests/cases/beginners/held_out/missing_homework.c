// input: 8 5 3 1 8 4 6
// input: 1 1 1
// input: 3 0
#include <stdio.h>
int main(int argc, char const *argv[])
{
	int n, m, i, j, cnt = 0;
	int got[100];
	scanf("%d %d", &n, &m);
	for(i = 0; i < m; i++){
		scanf("%d", &got[i]);
	}
	for(i = 1; i <= n; i++){
		for(j = 0; j < m; j++){
			if(got[j] == i) break;
		}
		if(j == m){
			printf("%d\n", i);
			cnt++;
		}
	}
	if(cnt == 0) printf("all done\n");
	return 0;
}
