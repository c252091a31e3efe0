# The first solution in the order of the columns. Other variables are 0.
q_1_1 1
q_2_5 1
q_3_8 1
q_4_6 1
q_5_3 1
q_6_7 1
q_7_2 1
q_8_4 1
