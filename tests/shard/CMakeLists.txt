motley_test(shard shard_test.cpp)
