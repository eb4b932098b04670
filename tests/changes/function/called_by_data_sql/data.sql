UPDATE items SET total = twice(cost) + thrice(cost);
